import { Field, Select } from "@/components/forms/fields";
import { idsMatching } from "@/lib/accounts/names";
import { isTeamEvent } from "@/lib/platform/audit/events";
import type { EventFilter } from "@/lib/platform/audit/log";
import { after, DAY, isStorable } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { keysUnder } from "@/lib/platform/language/catalogue";
import { parseEmail } from "@/lib/platform/text/email";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import type { ReactNode } from "react";

/** The filter that `EventFilters` put into the address. Days are in UTC, and the last one is included. */
export async function requestedEventFilter(ctx: Context, teamId?: string): Promise<EventFilter> {
  const day = async (name: string): Promise<Date | undefined> => {
    const time = new Date(`${await queryParameter(name)}T00:00:00Z`);
    return isStorable(time) && isStorable(after(time, DAY)) ? time : undefined;
  };
  const [who = "", last] = [await queryParameter("email"), await day("to")];
  const address = parseEmail(who);
  return {
    // A whole address also finds those who once had it.
    ...(address.ok ? { email: address.email } : who && { userIds: await idsMatching(ctx, who, teamId) }),
    type: await queryParameter("type"),
    from: await day("from"),
    until: last && after(last, DAY),
  };
}

export async function EventFilters({
  ofTeam,
  children,
}: {
  ofTeam?: boolean;
  children?: ReactNode;
}): Promise<ReactNode> {
  const t = await translator();
  const types = keysUnder("event")
    .filter((type) => !ofTeam || isTeamEvent(type))
    .map((type) => [type, t(`event.${type}`)]);
  return (
    <form className="filters" role="search">
      <Field
        name="email"
        type="search"
        label={t("rollout.search")}
        autoComplete="off"
        required={false}
        defaultValue={await queryParameter("email")}
      />
      {children}
      <Select
        name="type"
        label={t("events.event")}
        options={{ "": t("events.any"), ...Object.fromEntries(types) }}
        defaultValue={await queryParameter("type")}
      />
      <Field
        name="from"
        label={t("events.from-utc")}
        type="date"
        required={false}
        defaultValue={await queryParameter("from")}
      />
      <Field
        name="to"
        label={t("events.to-utc")}
        type="date"
        required={false}
        defaultValue={await queryParameter("to")}
      />
      <button className="button">{t("events.filter")}</button>
    </form>
  );
}
