import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { hasConnectionLogin } from './connection-login.ts';

describe.each(hosts)('hasConnectionLogin on $name', (host) => {
  it.each([
    ['NTLM abc', 'false true true'],
    ['negotiate abc', 'false true true'],
    ['Bearer ntlm', 'false false false'],
  ])('before, with and after %s is %s', async (authorization, expected) => {
    const app = await host.serve([], (req, res) => res.end(`${hasConnectionLogin(req)}`));
    const answers = [];
    for (const headers of [{}, { authorization }, {}]) {
      answers.push((await app.request('/', { headers })).text);
    }
    expect(answers.join(' ')).toBe(expected);
  });
});
