import { problem } from "@/lib/web/api/problem";

export function GET(): Response {
  return problem(404, "no-such-endpoint");
}

export { GET as DELETE, GET as PATCH, GET as POST, GET as PUT };
