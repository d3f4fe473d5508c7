import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { bodyLimit } from '@servehttp/body-limit';
import { scenario } from '../suite.ts';

const BODY = Buffer.alloc(1024, 'x');

const handler: RequestListener = (_req, res) => {
  res.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': BODY.length }).end(BODY);
};

export default [
  scenario({
    name: 'healthy 1 kB GET',
    contenders: {
      'bodyLimit()': (): RequestListener => {
        const limit = bodyLimit('1mb');
        return (req, res) => limit(req, res, () => handler(req, res));
      },
      'bare server': () => handler,
    },
    check({ status, body }) {
      assert.equal(status, 200);
      assert.deepEqual(body, BODY);
    },
  }),
];
