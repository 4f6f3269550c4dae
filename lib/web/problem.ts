import { refused } from "@/lib/platform/outcome";
import { STATUS_CODES } from "node:http";
import { wordsFor, type RefusalCode } from "./wording";

/** An RFC 9457 error. `code` is the stable part for programs. */
export function problem(status: number, code: RefusalCode): Response {
  const body = { title: STATUS_CODES[status], status, code, detail: wordsFor(refused(code)).text };
  return Response.json(body, { status, headers: { "Content-Type": "application/problem+json" } });
}
