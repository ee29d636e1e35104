import type { MessageType } from '../cdr';
import { PerceptionError, describe, invalidArgument } from '../errors';
import { fullTypeName, packageOf, shortName } from '../schema/names';
import * as generated from './generated';

type Packages = typeof generated;

type Member<Package, Name> = Package extends keyof Packages
  ? Name extends keyof Packages[Package]
    ? Packages[Package][Name]
    : MessageType
  : MessageType;

/** The type that a literal name stands for. */
type TypeNamed<Name extends string> = Name extends `${infer Package}/msg/${infer Type}`
  ? Member<Package, Type>
  : Name extends `${infer Package}/${infer Type}`
    ? Member<Package, Type>
    : MessageType;

const packages: Readonly<Record<string, Readonly<Record<string, MessageType>>>> = generated;

function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/**
 * The built-in type with this full name, if there is one.
 * @internal
 */
export function findType(name: string): MessageType | undefined {
  const type = own(own(packages, packageOf(name)) ?? {}, shortName(name));
  return type?.name === name ? type : undefined;
}

/**
 * The built-in type called `sensor_msgs/msg/Imu`, `sensor_msgs/Imu` or
 * `sensor_msgs::msg::dds_::Imu_`. Throws `UNKNOWN_TYPE` if there is none.
 */
export function lookupType<Name extends string>(name: Name): TypeNamed<Name> {
  if (typeof name !== 'string') throw invalidArgument('name', 'a string', name);
  const type = findType(fullTypeName(name) ?? '');
  if (type) return type as TypeNamed<Name>;
  throw new PerceptionError('UNKNOWN_TYPE', `No built-in type is called ${describe(name)}`, {
    value: name,
    remedy: 'Check the spelling, or pass its definition to compileType',
  });
}
