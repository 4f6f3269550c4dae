import { nameOf } from "@/lib/accounts/names";
import { readable } from "@/lib/platform/text/email";
import type { ReactNode } from "react";

/** A name is never shown without its address, since anyone can take any name. */
export function Person({ name, email, href }: { name: string | null; email: string; href?: string }): ReactNode {
  return <Named name={nameOf({ name, email })} detail={readable(email)} href={href} />;
}

export function Named({
  name,
  detail,
  href,
  className = "",
}: {
  name: string;
  detail: string;
  href?: string;
  className?: string;
}): ReactNode {
  const Tag = href ? "a" : "div";
  return (
    <Tag className={`person ${className}`} href={href}>
      <span className="avatar" data-initial={/[\p{L}\p{N}]/u.exec(name)?.[0].toUpperCase()} />
      <span>
        <bdi>{name}</bdi>{" "}
        <span className="muted small">
          <span dir="ltr">{detail}</span>
        </span>
      </span>
    </Tag>
  );
}
