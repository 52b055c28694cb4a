// Once WebKit has optimised a read of its built-in getter, it goes on calling that though a test has stubbed it.
// A getter of our own is not treated so.
const { get } = Object.getOwnPropertyDescriptor(globalThis, 'devicePixelRatio');
Object.defineProperty(globalThis, 'devicePixelRatio', { get: () => get.call(globalThis) });
