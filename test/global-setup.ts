import { openScratchDatabase } from "@/server/database/scratch";
import { prepareTemplate, spareChores } from "./template";

/** One scratch PostgreSQL for the run, with a migrated template that each test file copies. */
export default async function setup(project) {
  const { url, close } = await openScratchDatabase();
  await spareChores(url);
  await prepareTemplate(url);
  project.provide("postgresUrl", url);
  return close;
}
