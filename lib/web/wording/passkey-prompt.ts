// What the browser says when its own prompt fails. Apart from the rest, because this goes into the page's script.
export const promptWording = {
  unsupported: "This browser can't use passkeys. Use one of the other ways, or another browser.",
  cancelled: "The passkey prompt was closed or timed out. Try again, or use one of the other ways.",
  duplicate: "This device already has a passkey for your account.",
  insecure: "Browsers allow passkeys only over https, and this page was opened without it.",
  elsewhere: "Passkeys work only at the site's own host name, and this page was opened by another address.",
  failed: "The passkey could not be used here. Try again, or use one of the other ways.",
};
