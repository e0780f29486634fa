import { cameraType, Frames, z } from 'sightline/sdk';

export const Scene = z.strictObject({
  width: z.int(),
  height: z.int(),
  /** Mono8, as Base64. */
  pixels: z.string(),
  fault: z.enum(['silent', 'damaged']).optional(),
});

/** What lies under the camera, and the way to expose it while a camera is connected. */
export const stage: { scene?: z.infer<typeof Scene>; expose?: () => void } = {};

/** It knows nothing of frame ids or trigger counts: one frame follows each trigger. */
export const camera = cameraType({
  type: 'gate-camera',
  title: 'Gate camera',
  description: 'Shows the scene that it was last given.',
  params: z.strictObject({}),
  identify: () => ({ name: 'gate camera', exclusive: true }),
  async connect(_, host) {
    const frames = await host.services.get(Frames);
    const expose = (): void => {
      if (!stage.scene) return;
      const { width, height, pixels, fault } = stage.scene;
      const data = Buffer.from(pixels, 'base64');
      if (fault === 'damaged') host.count({ failed: 1 });
      if (!fault) host.deliver(frames.copy({ width, height, format: 'Mono8', data }));
    };
    return {
      read: () => ({
        features: [],
        commands: [{ name: 'trigger', title: 'Trigger' }],
        waiting: 'trigger',
        frameIntervalMs: null,
      }),
      startStream() {
        stage.expose = expose;
      },
      command() {
        setImmediate(expose);
      },
    };
  },
});
