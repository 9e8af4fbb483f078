// What the edge hosts do with a request.
import { readRows } from "enumcsv";
import { z } from "zod";

const validate = z.object({ n: z.int().min(0), v: z.enum(["RedOak"]) });

export async function answer(request) {
  const places = [];
  const onSkip = ([{ line, column }]) => places.push([line, column]);
  let oaks = 0;
  try {
    for await (const { v } of readRows(request, { validate, onInvalid: "skip", onSkip })) if (v === "RedOak") oaks++;
  } catch ({ message }) {
    return Response.json({ message });
  }
  return Response.json({ oaks, places });
}
