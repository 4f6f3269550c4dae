import { splitQuery } from "@/lib/platform/routes";
import type { IncomingMessage } from "node:http";

export function pathOf({ url = "" }: IncomingMessage): string {
  return url.split("?")[0] ?? "";
}

export function queryOf({ url = "" }: IncomingMessage): URLSearchParams {
  return splitQuery(url).query;
}
