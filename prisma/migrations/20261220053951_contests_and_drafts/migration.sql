-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "formerTokenHash" TEXT;

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "contestedAt" TIMESTAMP(3),
ADD COLUMN     "keysShown" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "DisplacedAddress" (
    "userId" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "toldUntil" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "DisplacedAddress_pkey" PRIMARY KEY ("userId","email")
);

-- CreateTable
CREATE TABLE "Draft" (
    "tokenHash" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "sealedValues" BYTEA NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Draft_pkey" PRIMARY KEY ("tokenHash")
);

-- CreateIndex
CREATE INDEX "Draft_userId_idx" ON "Draft"("userId");

-- AddForeignKey
ALTER TABLE "DisplacedAddress" ADD CONSTRAINT "DisplacedAddress_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Draft" ADD CONSTRAINT "Draft_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AlterTable
ALTER TABLE "Team" ADD COLUMN     "formerSlugs" TEXT[] DEFAULT ARRAY[]::TEXT[];
