/** An error whose status and message `recover` shows to the client. */
export const clientError = (status: number, message: string) =>
  Object.assign(new Error(message), { status });
