import { once } from 'node:events';
import { startsFrame, summarizeGarbage, summarizeProfile } from './profile.js';

const EVERY_ALLOCATION = {
  samplingInterval: 1024,
  includeObjectsCollectedByMajorGC: true,
  includeObjectsCollectedByMinorGC: true,
};

/** Only what is allocated inside a frame counts, not the harness's own work between frames. */
function bytesInFrames({ callFrame, selfSize, children }, inside = false) {
  const counts = inside || startsFrame(callFrame.functionName);
  return children.reduce((sum, child) => sum + bytesInFrames(child, counts), counts ? selfSize : 0);
}

/** Trace events carry `tts`, the microseconds for which their thread has really run. */
function cpuTimesBetweenStamps(events) {
  const stamps = events.filter(({ name, args }) => name === 'TimeStamp' && args.data?.message === 'frame');
  const clock = stamps.map(({ tts }) => tts / 1000).toSorted((a, b) => a - b);
  return clock.flatMap((end, at) => (at % 2 ? [end - clock[at - 1]] : []));
}

/** The `Probes` of src/types.ts, over a DevTools session. With `onProfile`, the timed frames are profiled too. */
export function createProbes(session, onProfile) {
  const events = [];
  session.on('Tracing.dataCollected', ({ value }) => value.forEach((event) => events.push(event)));

  return {
    async liveBytes() {
      // The second collection waits for the array buffers that the first one freed.
      await session.send('HeapProfiler.collectGarbage');
      await session.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      return usedSize + backingStorageSize;
    },
    startGarbage: () => session.send('HeapProfiler.startSampling', EVERY_ALLOCATION),
    async stopGarbage() {
      const { head } = (await session.send('HeapProfiler.stopSampling')).profile;
      onProfile?.(summarizeGarbage(head));
      return bytesInFrames(head);
    },
    async startTiming() {
      await session.send('Tracing.start', { traceConfig: { includedCategories: ['devtools.timeline'] } });
      if (!onProfile) return;
      await session.send('Profiler.enable');
      await session.send('Profiler.setSamplingInterval', { interval: 200 });
      await session.send('Profiler.start');
    },
    async stopTiming() {
      const profiled = onProfile && (await session.send('Profiler.stop'));
      await Promise.all([once(session, 'Tracing.tracingComplete'), session.send('Tracing.end')]);
      const times = cpuTimesBetweenStamps(events);
      onProfile?.(await summarizeProfile(profiled.profile, times.length));
      return times;
    },
  };
}
