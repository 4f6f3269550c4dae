import { readFileSync } from "node:fs";

const page = readFileSync("docs/events.md", "utf8");
const settings = /^SETTINGS stands for: (.*)\./m.exec(page)[1];

/** The fields of each kind of event, as the manual lists them. */
export const DOCUMENTED: Record<string, string[]> = Object.fromEntries(
  [...page.slice(page.indexOf("| Subject")).matchAll(/^\| `(.+?)` +\| (.+?) +\|$/gm)].flatMap(([, subject, names]) =>
    names.split(", ").map((entry) => {
      const [name, ...fields] = entry.replace("SETTINGS", settings).match(/[\w-]+/g);
      return [`${subject}.${name}`, fields];
    }),
  ),
);

/** Every file of database tests ends with this, so that no event which a test causes has a field that the manual lacks. */
export async function undocumentedFields(ctx): Promise<string[]> {
  const { rows } = await ctx.pool.query(
    `SELECT DISTINCT type, field FROM "AuditEvent", jsonb_object_keys(detail) field
     WHERE NOT (field = 'team' AND "teamId" IS NOT NULL OR field IN ('reason', 'askedBy') AND actor LIKE '% (%)')`,
  );
  return rows
    .filter(({ type, field }) => !DOCUMENTED[type]?.includes(field))
    .map(({ type, field }) => `${type}: ${field}`);
}
