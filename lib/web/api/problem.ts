import { SECOND } from "@/lib/platform/clock";
import type { RefusalFacts } from "@/lib/platform/outcome";
import { refused } from "@/lib/platform/outcome";
import { plainWords, type RefusalCode } from "@/lib/web/wording";
import { STATUS_CODES } from "node:http";
import { z } from "zod";

export const problemBody = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string(),
  detail: z.string(),
});

/** An RFC 9457 error. `code` is the stable part for programs. */
export function problem(status: number, code: RefusalCode, facts: RefusalFacts = {}): Response {
  const body: z.infer<typeof problemBody> = {
    type: "about:blank",
    title: STATUS_CODES[status] ?? "Error",
    status,
    code,
    detail: plainWords(refused(code, facts)),
  };
  const headers = new Headers({ "Content-Type": "application/problem+json" });
  if (facts.until)
    headers.set("Retry-After", String(Math.max(1, Math.ceil((facts.until.getTime() - Date.now()) / SECOND))));
  return Response.json(body, { status, headers });
}
