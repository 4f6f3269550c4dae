import { hashSync } from "@node-rs/argon2";

/** For someone whose password is not the subject. A hash names its own cost, so the product checks it as any other. */
export const cheapHash = (password: string) => hashSync(password, { memoryCost: 8, timeCost: 1 });
