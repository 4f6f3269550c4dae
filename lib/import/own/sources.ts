import type { Transaction } from "@/lib/platform/context";
import type { SourceLink } from "./format";

/** Makes the sources that these name, so that the next sync knows its people and teams, and SCIM's sender its ids. */
export async function insertSources(
  tx: Transaction,
  type: "User" | "Group",
  links: (SourceLink | null)[],
): Promise<void> {
  const [now, given] = [tx.clock(), links.flatMap((link) => link ?? [])];
  const sources = new Map(
    given.map(({ name, kind }) => [name, { name, kind, state: "done", startedAt: now, finishedAt: now }]),
  );
  await tx.db.source.createMany({ data: [...sources.values()], skipDuplicates: true });
  await tx.db.scimResource.createMany({
    data: given.flatMap(({ name, id, resource }) =>
      id && resource ? { ...resource, id, type, sourceName: name, createdAt: now, modifiedAt: now } : [],
    ),
    skipDuplicates: true,
  });
}
