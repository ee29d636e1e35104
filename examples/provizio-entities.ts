// Says which of a radar's entities stand in free space. A MemoryTransport stands in for the radar.
import { MemoryTransport } from 'perception-schemas';
import {
  decodeEntities,
  encodeEntities,
  ENTITY_CLASSES,
  polygonContains,
  provizioTopic,
} from 'perception-schemas/provizio';

async function main(): Promise<void> {
  await using transport = new MemoryTransport();
  const entities = provizioTopic(transport, 'entities');
  const samples = entities.subscribe();
  await entities.publish(
    encodeEntities([
      { entity_id: 7, entity_class: 4, x: 20, y: 1, z: 0 },
      { entity_id: 8, entity_class: 1, x: 40, y: -9, z: 0 },
    ]),
  );

  const lane = {
    points: [
      { x: 0, y: 0, z: 0 },
      { x: 60, y: 8, z: 0 },
      { x: 60, y: -8, z: 0 },
    ],
  };
  for await (const { message } of samples) {
    for (const { entity_id = 0, entity_class, x, y } of decodeEntities(message)) {
      const place = polygonContains(lane, x, y) ? 'in free space' : 'outside it';
      console.log(`${ENTITY_CLASSES[entity_class] ?? 'Unknown'} ${entity_id} at ${x} m, ${place}`);
    }
    break;
  }
}

void main();
