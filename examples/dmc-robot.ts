// Drives a robot for a moment. Here its side runs in the same process; use openZenoh for a real one.
import { setTimeout as sleep } from 'node:timers/promises';
import { MemoryTransport } from 'perception-schemas';
import { Deadman, DmcRobot, pulseWidths } from 'perception-schemas/dmc';

async function main(): Promise<void> {
  await using transport = new MemoryTransport();
  const robot = new DmcRobot(transport, 'rasp-zero-01');

  using deadman = new Deadman(() => console.log('no commands: stopped'));
  void robot
    .topic('motor/cmd')
    .subscribe()
    .forEach(({ message }) => {
      deadman.feed(message);
      const { pw_l, pw_r } = pulseWidths(message);
      console.log(`${pw_l} ${pw_r}`);
    });

  await robot.drive(0.1, 0.12);
  await sleep(250);
  await robot.close();
  while (await sleep(50, deadman.armed));
}

void main();
