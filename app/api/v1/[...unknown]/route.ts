import { problem } from "@/lib/web/problem";

export function GET(): Response {
  return problem(404, "no-such-endpoint");
}
