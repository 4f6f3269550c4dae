import { eventTitles } from "@/lib/platform/audit/events";
import type { EventFilter } from "@/lib/platform/audit/log";
import { after, DAY, isStorable } from "@/lib/platform/clock";
import { normalizeEmail } from "@/lib/platform/text/email";
import { queryParameter } from "@/lib/web/request";
import type { ReactNode } from "react";
import { EmailField } from "./credential-fields";
import { Field, Select } from "./fields";

/** The filter that `EventFilters` put into the address. Days are in UTC, and the last one is included. */
export async function requestedEventFilter(): Promise<EventFilter> {
  const day = async (name: string): Promise<Date | undefined> => {
    const time = new Date(`${await queryParameter(name)}T00:00:00Z`);
    return isStorable(time) && isStorable(after(time, DAY)) ? time : undefined;
  };
  const [email, last] = [await queryParameter("email"), await day("to")];
  return {
    email: email && normalizeEmail(email),
    type: await queryParameter("type"),
    from: await day("from"),
    until: last && after(last, DAY),
  };
}

export async function EventFilters({ types = eventTitles }: { types?: Record<string, string> }): Promise<ReactNode> {
  return (
    <form className="filters" role="search">
      <EmailField
        label="Account's address"
        autoComplete="off"
        required={false}
        defaultValue={await queryParameter("email")}
      />
      <Select name="type" label="Event" options={{ "": "Any", ...types }} defaultValue={await queryParameter("type")} />
      <Field name="from" label="From (UTC)" type="date" required={false} defaultValue={await queryParameter("from")} />
      <Field name="to" label="To (UTC)" type="date" required={false} defaultValue={await queryParameter("to")} />
      <button className="button">Filter</button>
    </form>
  );
}
