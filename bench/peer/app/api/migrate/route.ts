import { getMigrations } from "better-auth/db/migration";
import { auth } from "../../../auth";

export async function POST(): Promise<Response> {
  await (await getMigrations(auth.options)).runMigrations();
  return Response.json({});
}
