import type { AuditEvent } from "@/lib/platform/generated/client";

export type EventJson = Omit<AuditEvent, "id" | "at"> & Record<"id" | "at", string>;

/** As an export, the log and a webhook all give it. */
export function eventJson({
  id,
  at,
  type,
  userId,
  email,
  actor,
  teamId,
  address,
  userAgent,
  detail,
}: AuditEvent): EventJson {
  return { id: String(id), at: at.toISOString(), type, userId, email, actor, teamId, address, userAgent, detail };
}
