const SEGMENT = /^[A-Za-z]\w*$/;

/**
 * The `package/msg/Type` form of a name given that way, as `package/Type` or as
 * `package::msg::dds_::Type_`. A bare `Type` stays bare. Undefined if it is not a type name.
 */
export function fullTypeName(name: string): string | undefined {
  const segments = name.replace(/::dds_::(\w+)_$/, '::$1').split(/::|\//);
  if (!segments.every((segment) => SEGMENT.test(segment))) return undefined;
  if (segments.length === 2) segments.splice(1, 0, 'msg');
  return segments.join('/');
}

/** The package of a full name, or '' for a bare one. */
export function packageOf(name: string): string {
  return name.slice(0, Math.max(name.indexOf('/'), 0));
}

/** The last segment of a full name. */
export function shortName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/**
 * Whether a constant becomes a property of its message type. The type's own members start in lower
 * case, so these can clash with none of them, now or later.
 */
export function isPropertyConstant({ name }: { name: string }): boolean {
  return /^[A-Z]/.test(name);
}
