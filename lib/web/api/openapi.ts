import type { Config } from "@/lib/platform/config/config";
import { z } from "zod";
import { problemBody } from "./problem";
import type { Operation } from "./spec";
import { operations } from "./spec";

const ERRORS = {
  400: "The query or body can't be used.",
  401: "The key is missing, unknown, expired or suspended.",
  403: "The key lacks the scope, or the address is not on the allowlist.",
  429: "Too many requests. Retry-After says how many seconds to wait.",
};

export function openApiDocument({ APP_NAME, APP_URL }: Config): object {
  const paths: Record<string, object> = {};
  for (const [operationId, operation] of Object.entries(operations)) {
    paths[operation.path] = { ...paths[operation.path], [operation.method]: { operationId, ...describe(operation) } };
  }
  return {
    openapi: "3.1.0",
    info: { title: `${APP_NAME} API`, version: "1" },
    servers: [{ url: `${APP_URL}/api/v1` }],
    paths,
    components: {
      securitySchemes: { apiKey: { type: "http", scheme: "bearer" } },
      schemas: { Problem: schemaOf(problemBody) },
    },
  };
}

function describe({ method, summary, scope, input, output }: Operation): object {
  const json = (schema: z.ZodType): object => ({ "application/json": { schema: schemaOf(schema) } });
  const problem = { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } };
  const parameters = Object.entries(input.shape).map(([name, schema]) => ({
    name,
    in: "query",
    schema: schemaOf(schema),
  }));
  return {
    summary,
    security: [{ apiKey: [scope] }],
    ...(method === "get" ? { parameters } : { requestBody: { required: true, content: json(input) } }),
    responses: {
      200: { description: summary, content: json(output) },
      ...Object.fromEntries(
        Object.entries(ERRORS).map(([status, description]) => [status, { description, content: problem }]),
      ),
    },
  };
}

/** As input, so that responses stay open to fields that a later release adds. */
function schemaOf(schema: z.ZodType): object {
  return { ...z.toJSONSchema(schema, { io: "input" }), $schema: undefined };
}
