-- AlterTable
ALTER TABLE "SitePolicy" ADD COLUMN     "signUp" TEXT NOT NULL DEFAULT 'open',
ADD COLUMN     "signUpDomains" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- CreateTable
CREATE TABLE "App" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "secretHash" TEXT NOT NULL,
    "redirectUris" TEXT[],
    "logoutUris" TEXT[],
    "limited" BOOLEAN NOT NULL,
    "requiresFactor" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "App_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SsoGrant" (
    "id" TEXT NOT NULL,
    "sessionId" TEXT NOT NULL,
    "appId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "teamId" TEXT,
    "payload" TEXT NOT NULL,

    CONSTRAINT "SsoGrant_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SsoRecord" (
    "key" TEXT NOT NULL,
    "sealedPayload" BYTEA NOT NULL,
    "consumed" BOOLEAN NOT NULL DEFAULT false,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "SsoRecord_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "SigningKey" (
    "id" TEXT NOT NULL,
    "position" BIGSERIAL NOT NULL,
    "sealedKey" BYTEA NOT NULL,

    CONSTRAINT "SigningKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "_AppToTeam" (
    "A" TEXT NOT NULL,
    "B" TEXT NOT NULL,

    CONSTRAINT "_AppToTeam_AB_pkey" PRIMARY KEY ("A","B")
);

-- CreateIndex
CREATE INDEX "SsoGrant_sessionId_idx" ON "SsoGrant"("sessionId");

-- CreateIndex
CREATE INDEX "SsoGrant_teamId_userId_idx" ON "SsoGrant"("teamId", "userId");

-- CreateIndex
CREATE INDEX "SsoRecord_expiresAt_idx" ON "SsoRecord"("expiresAt");

-- CreateIndex
CREATE INDEX "_AppToTeam_B_index" ON "_AppToTeam"("B");

-- AddForeignKey
ALTER TABLE "SsoGrant" ADD CONSTRAINT "SsoGrant_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SsoGrant" ADD CONSTRAINT "SsoGrant_appId_fkey" FOREIGN KEY ("appId") REFERENCES "App"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SsoGrant" ADD CONSTRAINT "SsoGrant_teamId_userId_fkey" FOREIGN KEY ("teamId", "userId") REFERENCES "Membership"("teamId", "userId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "_AppToTeam" ADD CONSTRAINT "_AppToTeam_A_fkey" FOREIGN KEY ("A") REFERENCES "App"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "_AppToTeam" ADD CONSTRAINT "_AppToTeam_B_fkey" FOREIGN KEY ("B") REFERENCES "Team"("id") ON DELETE CASCADE ON UPDATE CASCADE;
