import { Screen } from "@/components/screen";
import { isReachable } from "@/lib/platform/database/database";
import { destination } from "@/lib/web/destination";
import { requestContext, requestUrl } from "@/lib/web/request";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function UnavailablePage(): Promise<ReactNode> {
  const { pool } = await requestContext();
  const { path, query } = await requestUrl();
  if (await isReachable(pool)) redirect(destination(query.get("next")));

  return (
    <Screen
      title="Sign-in is unavailable"
      lead="The database can't be reached, so nobody can be let in just now. Try again in a few minutes."
    >
      <a className="button primary" href={path}>
        Try again
      </a>
    </Screen>
  );
}
