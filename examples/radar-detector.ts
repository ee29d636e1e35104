// Finds targets in each radar cube.
//   npx tsx examples/radar-detector.ts [endpoint]
import { EdgeFirst, openZenoh, radarCube } from 'perception-schemas';

async function main(endpoint = 'tcp/127.0.0.1:7447'): Promise<void> {
  await using zenoh = await openZenoh({ connect: [endpoint] });

  let count = 0;
  for await (const { message } of new EdgeFirst(zenoh).topic('radar/cube').subscribe()) {
    const targets = radarCube(message).cfar({ threshold: 15 });
    console.log(
      targets
        .map(({ range, speed }) => `${range.toFixed(1)} m at ${speed.toFixed(1)} m/s`)
        .join(', '),
    );
    if (++count === 5) break;
  }
}

void main(process.argv[2]);
