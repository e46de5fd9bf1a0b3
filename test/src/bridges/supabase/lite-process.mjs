// Supabase on an embedded Postgres. It answers its parent's messages, and ends when the parent disconnects.
import { App } from '@supabase/lite';
import { createPgliteConnection } from '@supabase/lite/pglite';

const started = start(JSON.parse(process.argv[2]));

process.on('message', ({ number, ...question }) => {
  void answer(question).then(
    (value) => process.send({ number, value }),
    (error) => process.send({ number, error: String(error) }),
  );
});
process.on('disconnect', () => process.exit());

async function start(options) {
  const connection = await createPgliteConnection();
  const app = new App({ connection, ...options });
  await app.ensureSystemSchema();
  return { app, connection };
}

async function answer({ sql, url, request }) {
  const { app, connection } = await started;
  if (sql !== undefined) return (await connection.driver.exec(sql)).at(-1).rows;
  const reply = await app.fetch(new Request(url, request));
  return { status: reply.status, body: await reply.text() };
}
