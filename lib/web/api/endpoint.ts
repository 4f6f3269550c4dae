import type { Context } from "@/lib/platform/context";
import { cleanField } from "@/lib/platform/text/typed";
import type { Caller } from "@/lib/teams/service-accounts/authenticate";
import { z } from "zod";
import { admitCaller } from "./guard";
import { problem } from "./problem";
import type { Operation } from "./spec";

/** Guards one of Sallyport's own operations, and holds its input and output to the spec. */
export function endpoint<Input extends z.ZodObject, Output extends z.ZodType>(
  operation: Operation<Input, Output>,
  handler: (ctx: Context, caller: Caller, input: z.output<Input>) => Promise<z.input<Output> | Response>,
): (request: Request) => Promise<Response> {
  return async (request) => {
    const admitted = await admitCaller(request, operation.scope);
    if (admitted instanceof Response) return admitted;

    const sent: unknown =
      operation.method === "get"
        ? Object.fromEntries(new URL(request.url).searchParams)
        : await request.json().catch(() => undefined);
    if (sent === undefined) return problem(400, "bad-request", { item: "its body is not JSON." });
    const { data, error } = operation.input.safeParse(sent);
    if (error)
      return problem(400, "bad-request", {
        item: error.issues.map(({ path, message }) => [...path, message].join(": ")).join("; "),
      });

    try {
      const result = await handler(admitted.ctx, admitted.caller, data);
      return result instanceof Response ? result : Response.json(operation.output.parse(result));
    } catch (err) {
      admitted.ctx.log.error({ err }, "request failed");
      return (await admitted.ctx.outage.check()) ? problem(503, "unavailable") : problem(500, "fault");
    }
  };
}

/** Cursors are opaque, so that what they hold can change. */
export function encodeCursor(next: string | undefined): string | null {
  return next === undefined ? null : Buffer.from(next).toString("base64url");
}

export function decodeCursor(cursor: string | undefined): string | undefined {
  return cursor && cleanField(Buffer.from(cursor, "base64url").toString());
}
