import type { ReactNode } from "react";
import type { Icon } from "./icon";

export function ButtonLink({
  href,
  icon,
  primary,
  children,
}: {
  href: string;
  icon?: Icon;
  primary?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <a className={primary ? "button primary" : "button"} href={href} data-icon={icon}>
      {children}
    </a>
  );
}
