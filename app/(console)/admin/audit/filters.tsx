import { Field, Select } from "@/components/forms/fields";
import { EventFilters, requestedEventFilter } from "@/components/lists/event-filters";
import { findApp } from "@/lib/apps/apps";
import type { EventFilter } from "@/lib/platform/audit/log";
import type { Context } from "@/lib/platform/context";
import { queryParameter } from "@/lib/web/request/request";
import type { ReactNode } from "react";

/** The filter that `SiteFilters` put into the address. What is no app's id is taken for a name, as of one that is gone. */
export async function requestedSiteFilter(ctx: Context): Promise<EventFilter> {
  const app = await queryParameter("app");
  return {
    ...(await requestedEventFilter(ctx)),
    actor: (await queryParameter("actor"))?.trim(),
    app: app ? ((await findApp(ctx, app)) ?? { name: app }) : undefined,
  };
}

export async function SiteFilters({ ctx }: { ctx: Context }): Promise<ReactNode> {
  const apps = await ctx.db.app.findMany({ orderBy: { name: "asc" } });
  const app = await queryParameter("app");
  const options = {
    "": "Any",
    ...(app && { [app]: app }),
    ...Object.fromEntries(apps.map(({ id, name }) => [id, name])),
  };
  return (
    <EventFilters>
      <Field
        name="actor"
        type="search"
        label="Done by"
        autoComplete="off"
        required={false}
        defaultValue={await queryParameter("actor")}
      />
      {Object.keys(options).length > 1 && <Select name="app" label="App" options={options} defaultValue={app} />}
    </EventFilters>
  );
}
