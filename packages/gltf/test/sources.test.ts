import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SQUARE, concat, createSquareGltf, dataUri, encodeText, textured } from './fixtures/gltf.ts';
import { read, readShape } from './fixtures/read.ts';

const square = createSquareGltf();
const withImages = (...uris) => {
  const file = createSquareGltf();
  for (const uri of uris) file.show(file.square(textured(file.texture(uri))));
  return file.text();
};
const imagesOf = async (source) =>
  [...(await read(source)).textures.values()].map(({ bytes }) => new TextDecoder().decode(bytes));
const expectSquare = async (source, options) =>
  expect([...(await readShape(source, options)).positions]).toEqual(SQUARE.positions);

describe('one file', () => {
  const utf16 = Buffer.from(`\ufeff${square.text()}`, 'utf16le');
  const escaped = [...square.binary()].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  test.each([
    ['.glb bytes', square.glb()],
    ['an ArrayBuffer', square.glb().buffer],
    ['bytes at an odd offset', concat([[7], square.glb()]).subarray(1)],
    ['a .glb padded with zeros', createSquareGltf(undefined, { name: 'odd' }).glb(0)],
    ['a .glb with bytes after its end', concat([square.glb(), [13, 10]])],
    ['a Blob', new Blob([square.glb()])],
    ['a File with a misleading name', new File([square.glb()], 'model.gltf')],
    ['JSON text', square.text()],
    ['a data URI', dataUri(square.glb())],
    ['a buffer in a percent-escaped data URI', square.text(`data:application/octet-stream,${escaped}`)],
    ['a byte-order mark', encodeText(`\ufeff${square.text()}`)],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
  ])('reads %s', (_, source) => expectSquare(source));

  test('reads a null field as absent', async () => {
    const nulls = { name: null, extensions: null, extras: null };
    const file = createSquareGltf({ ...nulls, pbrMetallicRoughness: null }, { ...nulls, children: null, skin: null });
    const { accessors, bufferViews, meshes, scenes } = file.json;
    for (const owner of [file.json, ...accessors, ...bufferViews, ...meshes, ...meshes[0].primitives, ...scenes]) {
      Object.assign(owner, nulls);
    }
    await expectSquare(file.glb());
  });

  test('reads a later version that asks for no more than 2.0', () =>
    expectSquare(square.text().replace('"version":"2.0"', '"version":"2.1","minVersion":"2.0"')));

  test('warns of names in a legacy code page', async () => {
    const text = createSquareGltf(undefined, { name: 'Café' }).text();
    expect((await read(Buffer.from(text, 'latin1'))).warnings).toEqual([expect.stringContaining('not in UTF-8')]);
    expect((await read(Buffer.from(text, 'utf8'))).warnings).toEqual([]);
  });

  test('bytes that need another file say which, and what to do', () =>
    expect(read(encodeText(square.text('a%20b.bin')))).rejects.toThrow(/"a b.bin" is a separate file. Give baseUrl/));

  test.each([[undefined], [5], [[]], [['a.glb']]])('refuses %j as a source', (source) =>
    expect(read(source)).rejects.toThrow('the source must be a URL'),
  );
});

describe('a list of files', () => {
  test.each([
    ['my model.bin', 'my model.bin'],
    ['my%20model.bin', 'my model.bin'],
    ['my%20model.bin', 'my%20model.bin'],
    ['100%.bin', '100%.bin'],
    ['caf%C3%A9.bin', 'cafe\u0301.bin'],
    ['caf\u00e9 #2.bin', 'caf\u00e9 #2.bin'],
    ['./data/../Model.BIN', 'model.bin'],
    ['data/model.bin', 'model.bin'],
    ['C:\\export\\model.bin', 'model.bin'],
  ])('finds %s as %s', (uri, name) =>
    expectSquare([new File([square.binary()], name), new File([square.text(uri)], 'Scene.GLTF')]),
  );

  test('tells files of one name apart by their folders', async () => {
    const files = [
      new File([withImages('leaf/color.png', '../bark/color.png', 'color.png')], 'tree/gltf/tree.gltf'),
      ...['tree/bark', 'tree/gltf/leaf', 'tree/gltf'].map((folder) => new File([folder], `${folder}/color.png`)),
    ];
    expect(await imagesOf(files)).toEqual(['tree/gltf/leaf', 'tree/bark', 'tree/gltf']);
  });

  test.each([1, 2])('does not guess which of two names %i files without folders stand for', async (count) => {
    const images = Array.from({ length: count }, () => new File(['x'], 'color.png'));
    const model = new File([withImages('leaf/color.png', 'bark/color.png')], 'tree.gltf');
    const { textures, warnings } = await read([model, ...images]);
    expect([textures.size, ...warnings]).toEqual([
      0,
      expect.stringContaining('"leaf/color.png" cannot be told from another'),
      expect.stringContaining('"bark/color.png" cannot be told from another'),
    ]);
  });

  test('a missing image costs only its texture, and does not get the file of a namesake', async () => {
    const files = [
      new File([withImages('bark/a.png', 'leaf/a.png', 'b.png')], 'a.gltf'),
      new File(['x'], 'leaf/a.png'),
    ];
    const { drawables, textures, warnings } = await read(files);
    expect([drawables.length, [...textures.values()].map(({ label }) => label)]).toEqual([4, ['"leaf/a.png"']]);
    expect(warnings).toEqual(['bark/a.png', 'b.png'].map((name) => expect.stringContaining(`"${name}" is missing`)));
  });

  test.each([
    ['a web page', '\n<!-- saved -->\n<p>Sign in</p>'.padEnd(square.binary().length)],
    ['a Git LFS pointer', 'version https://git-lfs.github.com/spec/v1\n'.padEnd(130, 'f')],
    ['a gzip archive', gzipSync(square.binary(), { level: 0 })],
  ])('refuses a buffer that is %s', (what, content) =>
    expect(read([new File([square.text('a.bin')], 'a.gltf'), new File([content], 'a.bin')])).rejects.toThrow(
      `"a.bin" is ${what}`,
    ),
  );

  test('names a missing file, and one that is cut short', async () => {
    const model = new File([square.text('my%20model.bin')], 'a.gltf');
    await expect(read([model])).rejects.toThrow('"my model.bin" is missing');
    await expect(read([model, new File(['abc'], 'my model.bin')])).rejects.toThrow(/"my model.bin" .* cut short at 3/);
  });

  test('loads the first of several models, and says so', async () => {
    const files = ['._a.glb', 'a.glb', 'b.glb'].map((name) => new File([name === 'a.glb' ? square.glb() : ''], name));
    expect((await read(files)).warnings).toEqual(['Only the first model was loaded, and not b.glb.']);
    await expect(read([new File([], 'a.obj'), new File([], 'a.mtl')])).rejects.toThrow('none of the 2 files');
  });
});

describe('a URL', () => {
  const served = new Map();
  let origin;
  let onStalledClose;
  let contentType;
  const asked = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.split('?')[0]);
    const body = served.get(path);
    asked.push(path);
    if (contentType) response.setHeader('content-type', contentType);
    if (path === '/moved.gltf') return response.writeHead(302, { location: '/models/a.gltf' }).end();
    if (path === '/stalled.bin') {
      response.on('close', onStalledClose);
      return response.writeHead(200, { 'content-length': 100 }).write('abc');
    }
    if (body === undefined) return response.writeHead(404).end();
    const bytes = Buffer.from(body);
    response.writeHead(200, { 'content-length': bytes.length }).write(bytes.subarray(0, bytes.length >> 1));
    setTimeout(() => response.end(bytes.subarray(bytes.length >> 1)), 20);
  });
  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => server.close().closeAllConnections());

  function serve(uri, name) {
    served.clear();
    [contentType, asked.length] = [undefined, 0];
    served.set('/models/a.gltf', square.text(uri)).set(`/models/${name}`, square.binary());
    return `${origin}/models/a.gltf?version=2`;
  }

  test.each([
    ['my model.bin', 'my model.bin'],
    ['my%20model.bin', 'my model.bin'],
    ['my%20model.bin', 'my%20model.bin'],
    ['caf\u00e9.bin', 'caf\u00e9.bin'],
    ['caf%C3%A9.bin', 'caf\u00e9.bin'],
    ['tile #2.bin', 'tile #2.bin'],
    ['data\\model.bin', 'data/model.bin'],
    ['data%5Cmodel.bin', 'data/model.bin'],
    ['..%5Cexport%5Cmy%20model.bin', 'my model.bin'],
    ['C:\\model.bin', 'model.bin'],
    ['C:\\Users\\art\\my model #2.bin', 'my model #2.bin'],
    ['d:/art/tree/data/model.bin', 'data/model.bin'],
    ['C%3A%5Cart%5Cmodel.bin', 'model.bin'],
    ['file:///C:/art/model.bin', 'model.bin'],
    ['/Users/art/model.bin', 'model.bin'],
  ])('finds %s as %s', (uri, name) => expectSquare(serve(uri, name)));

  test('looks for files beside where a redirect led, or at baseUrl', async () => {
    serve('a.bin', 'a.bin');
    await expectSquare(new URL(`${origin}/moved.gltf`));
    await expectSquare(encodeText(square.text('a.bin')), { baseUrl: `${origin}/models/` });
  });

  test('names a missing file, also when the server answers with its front page', async () => {
    const url = serve('lost.bin', 'a.bin');
    await expect(read(url)).rejects.toThrow(/"lost.bin" could not be fetched .*HTTP 404/);
    served.set('/models/lost.bin', '<!DOCTYPE html><title>Game</title>'.padEnd(500));
    await expect(read(url)).rejects.toThrow(/"lost.bin" could not be fetched .*a web page/);
  });

  const { length } = square.binary();
  test.each([
    ['a byte-order mark', '\ufeff<!doctype html>'.padEnd(500), undefined],
    ['a comment', `<!-- ${'licence '.repeat(40)} --><html>`, undefined],
    ['a script', '<script src="main.js"></script>'.padEnd(length), undefined],
    ['a declaration', '<?xml version="1.0"?><Error/>', 'application/xml'],
    ['words', 'Not found'.padEnd(length), 'text/html; charset=utf-8'],
    ['words, and is called text', 'Not found'.padEnd(500), 'text/plain'],
    ['a brace', `{"error":"${'missing '.repeat(40)}"}`, 'application/json'],
    ['UTF-16', Buffer.from('\ufeff<head></head>'.padEnd(500), 'utf16le'), 'text/html'],
    ['a control character', '\x1b<head></head>'.padEnd(500), undefined],
  ])('never reads as vertices a page that starts with %s', async (_, page, type) => {
    const url = serve('lost.bin', 'a.bin');
    served.set('/models/lost.bin', page);
    contentType = type;
    await expect(read(url)).rejects.toThrow(/"lost.bin" .*web page/);
  });

  test('reads real files from a server that calls everything HTML', async () => {
    const url = serve('a.bin', 'a.bin');
    served.set('/a.glb', createSquareGltf(undefined, { name: '<html><body>' }).glb());
    contentType = 'text/html';
    await expectSquare(url);
    await expectSquare(`${origin}/a.glb`);
  });

  test('an image that is missing, or answered with a page, gets a warning with the cause', async () => {
    const url = serve('a.bin', 'a.bin');
    served.set('/models/a.gltf', withImages('lost.png', 'page.png')).set('/models/page.png', '<body></body>');
    expect((await read(url)).warnings).toEqual([
      expect.stringMatching(/"lost.png" could not be fetched .*HTTP 404/),
      expect.stringMatching(/"page.png" could not be fetched .*a web page/),
    ]);
    expect(asked).toHaveLength(3);
  });

  test('reports progress while a file is still coming', async () => {
    served.set('/a.glb', square.glb());
    const fractions = [];
    await read(`${origin}/a.glb`, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions[0]).toBeCloseTo(0.35);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  });

  test('an abort ends the download', async () => {
    const closed = new Promise((resolve) => (onStalledClose = resolve));
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0.1 && controller.abort();
    const reading = read(serve('/stalled.bin', 'a.bin'), { signal: controller.signal, onProgress });
    await expect(reading).rejects.toMatchObject({ name: 'AbortError' });
    await closed;
  });
});
