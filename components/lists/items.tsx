import type { Icon } from "@/components/display/icon";
import type { Tone } from "@/components/display/notice";
import { Children, Fragment, type ReactNode } from "react";

export function Items({ empty, children }: { empty?: string; children: ReactNode }): ReactNode {
  return Children.toArray(children).length > 0 ? (
    <ul className="items">{children}</ul>
  ) : (
    <p className="empty">{empty}</p>
  );
}

/** A row: what it is, a line about it, and what can be done with it. */
export function Item({
  icon,
  tone,
  title,
  detail,
  children,
}: {
  icon?: Icon;
  tone?: Tone;
  title: ReactNode;
  detail?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <li>
      <div>
        {icon && <span className="emblem" data-icon={icon} data-tone={tone} />}
        <div className="about">
          <div>{title}</div>
          {detail && <div className="muted small">{detail}</div>}
        </div>
      </div>
      {children && <div className="row">{children}</div>}
    </li>
  );
}

export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts).map(([name, value]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

/** Facts that each stand by themselves, on one line. */
export function Details({ children }: { children: ReactNode }): ReactNode {
  return Children.toArray(children).map((detail, index) => (
    <Fragment key={index}>
      {index > 0 && " · "}
      <bdi>{detail}</bdi>
    </Fragment>
  ));
}
