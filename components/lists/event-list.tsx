import { LocalTime } from "@/components/display/local-time";
import { titleOf } from "@/lib/platform/audit/log";
import { describeActor } from "@/lib/platform/audit/origin";
import type { AuditEvent } from "@/lib/platform/generated/client";
import type { Under } from "@/lib/platform/language/catalogue";
import { isKey } from "@/lib/platform/language/catalogue";
import { say } from "@/lib/platform/language/phrase";
import type { Value } from "@/lib/platform/language/translator";
import { describeUserAgent } from "@/lib/platform/text/device";
import { readable } from "@/lib/platform/text/email";
import { roleName } from "@/lib/teams/roles";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";
import { Details, Item, Items } from "./items";

/** Users are not shown what an operator noted about them, nor where the operator was. */
export function EventList({ events, reader }: { events: AuditEvent[]; reader: "user" | "admin" }): ReactNode {
  const t = useTranslator();
  return (
    <Items empty={t("events.no-events")}>
      {events.map((event) => (
        <Item
          key={event.id}
          title={
            <>
              {t.text(titleOf(event))}
              {reader === "admin" && event.email && (
                <span className="muted">
                  {" "}
                  · <bdi>{readable(event.email)}</bdi>
                </span>
              )}
            </>
          }
          detail={
            <Details>
              <LocalTime time={event.at} relative={reader === "user"} />
              {particulars(event, reader).map((part) => readable(t.text(part)))}
            </Details>
          }
        />
      ))}
    </Items>
  );
}

/** The database keeps the shortest name first. These go last, and in this order. */
const ORDER = ["from", "to"];

function particulars(
  { type, actor, email, address, userAgent, detail }: AuditEvent,
  reader: "user" | "admin",
): Value[] {
  const other = actor !== email && actor;
  const place = address && (reader === "admin" || !other) ? [describeUserAgent(userAgent), address] : [];
  const noted = Object.entries(detail ?? {}).filter(
    ([name, value]) =>
      value !== null &&
      value !== "" &&
      !["accountDeleted", "appId"].includes(name) &&
      (reader === "admin" || name === "app" || name === "team"),
  );
  const by = other ? [say("events.by", { actor: describeActor(other) })] : [];
  return [
    ...by,
    ...place,
    ...noted
      .sort(([a], [b]) => ORDER.indexOf(a) - ORDER.indexOf(b))
      .map(([name, value]) => detailWords(type, name, value)),
  ];
}

/** The catalogue has the details of a team's events. The others are shown only in the console. */
function detailWords(type: string, name: string, value: unknown): Value {
  if (!isKey(`detail.${name}`)) return `${name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}: ${value}`;
  const isRoleName = type.startsWith("member.") && name !== "team";
  const words =
    typeof value === "boolean"
      ? say(value ? "events.yes" : "events.no")
      : isRoleName
        ? roleName(String(value))
        : String(value);
  return say(`detail.${name as Under<"detail">}`, { value: words });
}
