-- AlterTable
ALTER TABLE "AuditEvent" ADD COLUMN     "actor" TEXT;

-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "recoveryId" TEXT;

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "disabledAt" TIMESTAMP(3),
ADD COLUMN     "emailChangedAt" TIMESTAMP(3),
ADD COLUMN     "highValue" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "legalName" TEXT,
ADD COLUMN     "legalNameSetAt" TIMESTAMP(3),
ADD COLUMN     "operator" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "passwordResetAt" TIMESTAMP(3);

-- CreateTable
CREATE TABLE "Recovery" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "via" TEXT NOT NULL,
    "origin" TEXT NOT NULL,
    "contactEmail" TEXT,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "remindAt" TIMESTAMP(3),
    "readyAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3),

    CONSTRAINT "Recovery_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Review" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "contactEmail" TEXT NOT NULL,
    "statement" TEXT NOT NULL,
    "documentType" TEXT NOT NULL,
    "sealedDocument" BYTEA NOT NULL,
    "origin" TEXT NOT NULL,
    "filedAt" TIMESTAMP(3) NOT NULL,
    "confirmedAt" TIMESTAMP(3),

    CONSTRAINT "Review_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SitePolicy" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "identityReview" BOOLEAN NOT NULL DEFAULT true,

    CONSTRAINT "SitePolicy_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "Recovery_userId_key" ON "Recovery"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "Review_userId_key" ON "Review"("userId");

-- CreateIndex
CREATE INDEX "AuditEvent_email_id_idx" ON "AuditEvent"("email", "id");

-- CreateIndex
CREATE INDEX "AuditEvent_type_id_idx" ON "AuditEvent"("type", "id");

-- CreateIndex
CREATE INDEX "AuditEvent_at_idx" ON "AuditEvent"("at");

-- CreateIndex
CREATE UNIQUE INDEX "Session_recoveryId_key" ON "Session"("recoveryId");

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_recoveryId_fkey" FOREIGN KEY ("recoveryId") REFERENCES "Recovery"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Recovery" ADD CONSTRAINT "Recovery_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Review" ADD CONSTRAINT "Review_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The one row of site policy.
INSERT INTO "SitePolicy" ("id") VALUES (1);
