-- AlterTable
ALTER TABLE "App" ADD COLUMN     "samlAcs" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "samlAttributes" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "samlCertificates" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "samlEntityId" TEXT,
ADD COLUMN     "samlKeyId" TEXT,
ADD COLUMN     "samlLogoutUri" TEXT,
ADD COLUMN     "samlNameId" TEXT,
ADD COLUMN     "samlPreset" TEXT,
ADD COLUMN     "samlRequiresSigned" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "SamlKey" (
    "id" TEXT NOT NULL,
    "position" BIGSERIAL NOT NULL,
    "sealedKey" BYTEA NOT NULL,
    "certificate" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "warnings" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "SamlKey_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "App_samlEntityId_key" ON "App"("samlEntityId");

-- AddForeignKey
ALTER TABLE "App" ADD CONSTRAINT "App_samlKeyId_fkey" FOREIGN KEY ("samlKeyId") REFERENCES "SamlKey"("id") ON DELETE SET NULL ON UPDATE CASCADE;
