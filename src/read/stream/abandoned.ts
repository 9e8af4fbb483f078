interface Resource {
  close(): unknown;
}

let registry: FinalizationRegistry<Resource> | undefined;

function close(resource: Resource): void {
  resource.close();
}

/**
 * Closes a resource if a read is dropped unfinished. The read holds the function that this returns, and calls it when
 * it ends. The resource must not lead back to the read.
 */
export function closeIfAbandoned(resource: Resource): () => void {
  registry ??= new FinalizationRegistry(close);
  const dismiss = (): void => void registry?.unregister(dismiss);
  registry.register(dismiss, resource, dismiss);
  return dismiss;
}
