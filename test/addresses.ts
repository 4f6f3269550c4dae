import { randomUUID } from "node:crypto";

export const newEmail = () => `${randomUUID().slice(0, 8)}@example.test`;
