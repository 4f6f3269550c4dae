// A backup is gzipped lines: a header, then for each table a line `#"Name"` followed by its rows as JSON, then `#end`.
// It names the migrations that its rows fit, so any later release can load it and migrate on from there.

import { z } from "zod";

export const header = z.object({
  sallyportBackup: z.literal(1),
  createdAt: z.iso.datetime(),
  migrations: z.array(z.string()),
  keyIds: z.array(z.string()),
});

export type BackupHeader = z.infer<typeof header>;

export const END = "#end";

/**
 * Sessions, open tokens and open requests are left out. One that was ended after the backup must not come back with
 * it, and identity documents are not to outlive their deletion.
 */
export const LEFT_OUT = [
  "Session",
  "PendingKey",
  "Draft",
  "TrustedBrowser",
  "Link",
  "PasskeyChallenge",
  "SsoGrant",
  "SsoRecord",
  "AppSession",
  "ProxyPass",
  "PersonalToken",
  "AppRefusal",
  "Recovery",
  "Review",
  "Override",
  "HelpRequest",
  "SheetUpload",
  "Invitation",
  "QueuedMail",
  "MailOutage",
  "EventDelivery",
  "Instance",
  "_prisma_migrations",
];

/** The job queue's, where it shares our schema. */
export const JOB_TABLES = /^(_private_.*|migrations)$/;

export const TABLES = "SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1";
