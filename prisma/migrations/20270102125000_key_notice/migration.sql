-- AlterTable
ALTER TABLE "ApiKey" ADD COLUMN     "remindAt" TIMESTAMP(3);

-- A key that was rotated expires before its lifetime is over, and needs no notice.
UPDATE "ApiKey" SET "remindAt" = "expiresAt" - interval '7 days'
WHERE "lifetimeDays" > 7 AND "expiresAt" >= "createdAt" + "lifetimeDays" * interval '1 day';
