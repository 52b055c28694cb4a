import { fail, show } from '../support/errors.ts';
import type { Engine, Plugin, PluginContext } from './engine.ts';

/** Makes the function that runs a plugin, and adds the members of its `api` to the engine. */
export function createInstaller(): (context: PluginContext, plugin: Plugin) => Engine {
  // A plugin from before the engine had these members may bring its own.
  const replaceable = new Set(['clone', 'maxPixelRatio', 'warmUp', 'pickAsync']);

  return (context, plugin) => {
    if (typeof plugin !== 'function') fail(`use() takes a plugin, such as transparency(), not ${show(plugin)}.`);
    const result = plugin(context);
    if (typeof result === 'function') fail(`use() was given a plugin's factory. Call it: use(${plugin.name}()).`);
    const members = Object.getOwnPropertyDescriptors(result?.api ?? {});
    const taken = Object.keys(members).find((name) => name in context.engine && !replaceable.delete(name));
    if (taken) fail(`The engine has a member '${taken}' already. Use each plugin once, or rename the member.`);
    return Object.defineProperties(context.engine, members);
  };
}
