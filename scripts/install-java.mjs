// Makes sure that the reference node has Java 17 and Maven: the ones that are there, or else the system's packages.
import { spawnSync } from "node:child_process";
import { aptInstall } from "./apt.mjs";

const runs = (command, ...flags) => spawnSync(command, flags).status === 0;

// The node's launcher is run from its source, which takes a JDK.
if (!runs("javac", "-version") || !runs("mvn", "--version")) {
  if (!runs("apt-get", "--version")) throw new Error("Install a Java 17 JDK and Maven, and put them on the PATH.");
  aptInstall("openjdk-17-jdk-headless maven");
}
