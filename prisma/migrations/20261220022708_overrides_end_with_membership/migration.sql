-- AddForeignKey
ALTER TABLE "Override" ADD CONSTRAINT "Override_teamId_userId_fkey" FOREIGN KEY ("teamId", "userId") REFERENCES "Membership"("teamId", "userId") ON DELETE CASCADE ON UPDATE CASCADE;
