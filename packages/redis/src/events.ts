import { eventChannel } from '@servehttp/core';

/** A stored value could not be read, and was treated as absent. */
export const damagedValues = eventChannel<{ key: string }>('redis', 'damaged-value');

/** The local tier is not receiving changes, so only its `maxAge` bounds how stale it is. */
export const subscriptionErrors = eventChannel<{ error: Error }>('redis', 'subscription-error');
