// Starts the command. From 22.8, Node can keep the compiled code of the modules that are loaded after this one.
import Module from "node:module";
import { join } from "node:path";

(Module as { enableCompileCache?(): unknown }).enableCompileCache?.();
require(join(__dirname, "program.js"));
