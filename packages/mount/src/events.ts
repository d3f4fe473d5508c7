import { eventChannel, type HttpRequest } from '@servehttp/core';

/** Errors that no error middleware took. Libraries print nothing, so this is where to log them. */
export const unhandledErrors = eventChannel<{ error: unknown; req: HttpRequest }>('mount', 'error');
