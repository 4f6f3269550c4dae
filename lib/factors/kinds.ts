import type { Context, Transaction } from "@/lib/platform/context";
import type { FactorKind } from "@/lib/platform/methods";
import { isFactorKind } from "@/lib/platform/methods";
import type { BackupCodeRefusal } from "./backup-codes/factor";
import { backupCode } from "./backup-codes/factor";
import type { Factor, FactorDevice } from "./factor";
import type { PasskeyRefusal } from "./passkeys/assertion";
import { passkey } from "./passkeys/factor";
import type { TotpRefusal } from "./totp/factor";
import { totp } from "./totp/factor";

export type AnswerRefusal = TotpRefusal | BackupCodeRefusal | PasskeyRefusal;

export const factors: Record<FactorKind, Factor<AnswerRefusal>> = { passkey, totp, "backup-code": backupCode };

export type OwnedDevice = FactorDevice & { kind: FactorKind };

export async function devicesOf(ctx: Context, userId: string): Promise<OwnedDevice[]> {
  const all: OwnedDevice[] = [];
  for (const kind of Object.keys(factors).filter(isFactorKind)) {
    for (const { id, name, createdAt, lastUsedAt } of (await factors[kind].devices?.list(ctx, userId)) ?? [])
      all.push({ kind, id, name, createdAt, lastUsedAt });
  }
  return all;
}

export async function removeAllFactors(tx: Transaction, userId: string): Promise<void> {
  for (const factor of Object.values(factors)) await factor.removeAll(tx, userId);
}
