-- AlterTable
ALTER TABLE "App" ADD COLUMN     "radiusAddresses" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "radiusAllowsUnsigned" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "radiusGroups" TEXT;

-- CreateTable
CREATE TABLE "RadiusSecret" (
    "appId" TEXT NOT NULL,
    "sealedSecret" BYTEA NOT NULL,

    CONSTRAINT "RadiusSecret_pkey" PRIMARY KEY ("appId")
);

-- AddForeignKey
ALTER TABLE "RadiusSecret" ADD CONSTRAINT "RadiusSecret_appId_fkey" FOREIGN KEY ("appId") REFERENCES "App"("id") ON DELETE CASCADE ON UPDATE CASCADE;
