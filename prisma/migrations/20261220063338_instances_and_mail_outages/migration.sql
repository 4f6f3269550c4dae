-- CreateTable
CREATE TABLE "MailOutage" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "failures" INTEGER NOT NULL,
    "retryAt" TIMESTAMP(3) NOT NULL,
    "lastError" TEXT NOT NULL,
    "mend" TEXT NOT NULL,

    CONSTRAINT "MailOutage_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Instance" (
    "id" TEXT NOT NULL,
    "keyId" TEXT NOT NULL,
    "reloadAsked" BOOLEAN NOT NULL DEFAULT false,
    "seenAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Instance_pkey" PRIMARY KEY ("id")
);

-- Mail was parked for good on any 5xx, a refused sender or a spent quota too. Each gets another try.
UPDATE "QueuedMail" SET "rejected" = false;
