import { pixelFormats, samplesOf, type ToolInput, type ToolOutput } from '../../../sdk-worker.ts';
import { runsOutside, TOO_MUCH_LEFT_OUT } from '../pixels/exclusions.ts';
import { greyOf, OUTSIDE } from '../pixels/grey.ts';
import { runsOf } from '../pixels/runs.ts';
import type { BrightnessParams } from './definition.ts';

export function run(input: ToolInput<BrightnessParams>): ToolOutput {
  const { data, width, level } = greyOf(input);
  const region = runsOf(input.params.region, input.pose, input.image);
  if (!region) return OUTSIDE;
  const within = runsOutside(region, input.params.exclude, input.pose);
  if (within.length === 0) return TOO_MUCH_LEFT_OUT;
  const samples = samplesOf(input.image);
  const coloured = pixelFormats[input.image.format].channels === 3;
  const colours = new Float64Array(3);
  let [count, sum, squares] = [0, 0, 0];
  within.forEach((y, from, to) => {
    count += to - from;
    for (let at = y * width + from; at < y * width + to; at++) {
      sum += data[at]!;
      squares += data[at]! ** 2;
      for (let channel = 0; coloured && channel < 3; channel++)
        colours[channel]! += samples[at * 3 + channel]!;
    }
  });
  const mean = sum / count;
  const contrast = Math.sqrt(Math.max(0, squares / count - mean * mean));
  const [red = 0, green = 0, blue = 0] = colours.map((total) => total / count / level);
  return {
    measurements: {
      mean: mean / level,
      contrast: contrast / level,
      ...(coloured && { red, green, blue }),
    },
  };
}
