import type { Words } from "@/lib/web/wording";
import type { ReactNode } from "react";

export type Tone = "info" | "success" | "warning" | "danger";

export function Notice({
  tone,
  id,
  focused,
  children,
}: {
  tone: Tone;
  id?: string;
  focused?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      id={id}
      className="notice"
      data-tone={tone}
      role={tone === "danger" ? "alert" : "status"}
      {...(focused && { autoFocus: true, tabIndex: -1 })}
    >
      {children}
    </div>
  );
}

export function Said({ words: { text, time, link, count } }: { words: Words }): ReactNode {
  const [start, end] = time ? text.split(time.shown) : [text];
  return (
    <>
      {start}
      {end !== undefined && <time dateTime={time?.exact}>{time?.shown}</time>}
      {end} {link && <a href={link.href}>{link.label}</a>}
      {count && <span className="count">{count}</span>}
    </>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}
