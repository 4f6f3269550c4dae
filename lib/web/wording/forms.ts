// What a form says without the server's help. Apart from the rest, because this goes into the page's script.
export const formWording = {
  offline:
    "There is no connection to the server, so this got no answer. Everything that you entered is still here. Send it again when you are back online.",
  fault: (reference: string) =>
    `Something failed on the server. Everything that you entered is still here, so you can send it again. Reference for the operator: ${reference}`,
  refused:
    "The server did not take this. It may be restarting or newly updated, or a file may be too large. Everything that you entered is still here: send it again, or copy it and reload the page.",
  restored:
    "That is not sent yet. What you entered is filled in again, except passwords, codes and files. Send it again to go ahead.",
  carried: "What you typed in another part of this page is still there, and is not sent yet.",
};
