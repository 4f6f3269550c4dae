-- What was proved becomes one list of methods. A mailed link was stored as a provider was, and is worth the same.
ALTER TABLE "Session" ADD COLUMN "methods" TEXT[];
UPDATE "Session" SET methods = array_remove(ARRAY[
  CASE WHEN "recoveryId" IS NOT NULL THEN 'recovery' WHEN password THEN 'password' WHEN stale THEN 'provider-session'
    WHEN factor IS DISTINCT FROM 'passkey' THEN 'provider' END,
  coalesce(factor, CASE WHEN "trustId" IS NOT NULL THEN 'trusted-browser' END)], NULL);
ALTER TABLE "Session" DROP COLUMN "factor", DROP COLUMN "password", DROP COLUMN "stale";

-- An offline grant kept only its factor. Enrolling ends such grants, so where the account has a factor and the grant
-- has none, a trusted browser stood in for it.
ALTER TABLE "SsoGrant" ADD COLUMN "methods" TEXT[];
UPDATE "SsoGrant" g SET methods = CASE
  WHEN factor IS NOT NULL THEN ARRAY[factor]
  WHEN "sessionId" IS NULL AND (EXISTS (SELECT 1 FROM "Authenticator" WHERE "userId" = g."userId")
    OR EXISTS (SELECT 1 FROM "Passkey" WHERE "userId" = g."userId")) THEN ARRAY['trusted-browser']
  ELSE '{}' END;

-- Grants and apps' sessions no longer hang from one membership: they last while the decision on access is yes.
ALTER TABLE "SsoGrant" DROP COLUMN "factor", DROP COLUMN "teamId";
ALTER TABLE "AppSession" DROP COLUMN "teamId";

-- Making a key has always taken a step-up, so it was made with a factor if its maker had one then. The log says who
-- that was, or else it is taken to be the admin who answers for the key. Which kind of factor is not known, so the key
-- gets the lesser.
ALTER TABLE "ApiKey" ADD COLUMN "methods" TEXT[];
WITH made AS (
  SELECT k.id, k."createdAt", created.id AS event, coalesce(
    (SELECT "userId" FROM "AuditEvent" WHERE email = created.actor AND "userId" IS NOT NULL AND id < created.id ORDER BY id DESC LIMIT 1),
    (SELECT "userId" FROM "Membership" WHERE "adminTerm" = k."adminTerm")) AS maker
  FROM "ApiKey" k LEFT JOIN LATERAL (
    SELECT id, actor FROM "AuditEvent" WHERE type = 'api-key.created' AND detail ->> 'key' = k.hint
      AND at >= k."createdAt" AND at < k."createdAt" + interval '1 minute'
    LIMIT 1) created ON true
)
UPDATE "ApiKey" k SET methods = CASE WHEN coalesce(
    (SELECT type <> 'two-factor.disabled' FROM "AuditEvent" WHERE "userId" = maker AND id < event AND type IN
      ('two-factor.enabled', 'two-factor.added', 'two-factor.replaced', 'recovery.completed', 'two-factor.disabled') ORDER BY id DESC LIMIT 1),
    EXISTS (SELECT 1 FROM "Authenticator" WHERE "userId" = maker AND "createdAt" < made."createdAt")
      OR EXISTS (SELECT 1 FROM "Passkey" WHERE "userId" = maker AND "createdAt" < made."createdAt")
      OR EXISTS (SELECT 1 FROM "AuditEvent" WHERE "userId" = maker AND id < event
        AND type IN ('session.started', 'session.confirmed') AND detail ->> 'factor' IS NOT NULL))
  THEN ARRAY['totp'] ELSE '{}' END
FROM made WHERE made.id = k.id;

ALTER TABLE "Allowance" RENAME TO "Quota";
ALTER TABLE "Quota" RENAME CONSTRAINT "Allowance_pkey" TO "Quota_pkey";

UPDATE "Link" SET purpose = 'recovery-reauth' WHERE purpose = 'recovery-voucher';
