// Stands in for the modules that hold the kernel as text, in a bundle that gets its kernel in another way.
export const READING_KERNEL = "";
export const WHOLE_KERNEL = "";
