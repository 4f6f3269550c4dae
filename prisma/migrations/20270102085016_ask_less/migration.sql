-- AlterTable
ALTER TABLE "App" ADD COLUMN     "deviceFlow" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "guardsPreflights" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "personalTokens" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "publicPaths" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "requiresPasskey" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "resources" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "staysUntil" TIMESTAMP(3);

-- AlterTable
ALTER TABLE "SitePolicy" ADD COLUMN     "staySignedIn" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "passkeyOffered" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "PersonalToken" (
    "id" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "appId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "methods" TEXT[],
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "remindAt" TIMESTAMP(3),
    "lastUsedAt" TIMESTAMP(3),
    "lastAddress" TEXT,

    CONSTRAINT "PersonalToken_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "PersonalToken_tokenHash_key" ON "PersonalToken"("tokenHash");

-- CreateIndex
CREATE INDEX "PersonalToken_userId_idx" ON "PersonalToken"("userId");

-- AddForeignKey
ALTER TABLE "PersonalToken" ADD CONSTRAINT "PersonalToken_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PersonalToken" ADD CONSTRAINT "PersonalToken_appId_fkey" FOREIGN KEY ("appId") REFERENCES "App"("id") ON DELETE CASCADE ON UPDATE CASCADE;
