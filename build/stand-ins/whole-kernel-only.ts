// Stands in for the kernel that only reads, in a bundle that has the whole kernel anyway.
export { WHOLE_KERNEL as READING_KERNEL } from "../out/whole-kernel.js";
