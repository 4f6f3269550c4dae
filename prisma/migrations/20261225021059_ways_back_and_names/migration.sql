-- AlterTable
ALTER TABLE "Instance" ADD COLUMN     "settings" JSONB;

-- AlterTable
ALTER TABLE "Recovery" ADD COLUMN     "destination" TEXT;

-- AlterTable
ALTER TABLE "Review" ADD COLUMN     "destination" TEXT;

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "familyName" TEXT,
ADD COLUMN     "givenName" TEXT,
ADD COLUMN     "importedEmail" TEXT;

-- As far as the audit log still knows it.
UPDATE "User" u SET "importedEmail" = e.email FROM "AuditEvent" e WHERE e."userId" = u.id AND e.type = 'account.imported';
