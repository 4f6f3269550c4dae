export interface Finding {
  status: "ok" | "warning" | "failed";
  /** What was tried and found. Unless all is well, it also says what to do. */
  detail: string;
}

export const ok = (detail: string): Finding => ({ status: "ok", detail });
export const warning = (detail: string): Finding => ({ status: "warning", detail });
export const failed = (detail: string): Finding => ({ status: "failed", detail });
