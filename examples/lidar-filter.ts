// Republishes the lidar points that are near and above the ground.
//   npx tsx examples/lidar-filter.ts [endpoint]
import {
  decodePoints,
  EdgeFirst,
  encodePoints,
  openZenoh,
  sensor_msgs,
  topic,
} from 'perception-schemas';

async function main(endpoint = 'tcp/127.0.0.1:7447'): Promise<void> {
  await using zenoh = await openZenoh({ connect: [endpoint] });
  const obstacles = topic(zenoh, 'rt/lidar/obstacles', sensor_msgs.PointCloud2);

  let count = 0;
  for await (const { message: cloud } of new EdgeFirst(zenoh).topic('lidar/points').subscribe()) {
    const { columns } = decodePoints(cloud, { range: { max: 12 }, box: { z: { min: -1.3 } } });
    const near = encodePoints(columns, { header: cloud.header, layout: cloud });
    await obstacles.publish(near);
    console.log(`kept ${near.width} of ${cloud.width} points`);
    if (++count === 5) break;
  }
}

void main(process.argv[2]);
