// The thread in which surveys run. It is a bundle of its own.
import { parentPort } from "node:worker_threads";
import { Survey, type SurveyRequest } from "./survey.js";

const survey = new Survey();
parentPort?.on("message", (request: SurveyRequest) => {
  parentPort?.postMessage(survey.take(request));
});
