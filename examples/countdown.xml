<?xml version="1.0" encoding="UTF-8"?>
<!-- Counts down from three. -->
<program language="IPPeCode">
  <tac opcode="MOV" order="1">
    <dst type="variable">left</dst>
    <src1 type="integer">3</src1>
  </tac>
  <tac opcode="LABEL" order="2">
    <dst type="label">@again</dst>
  </tac>
  <tac opcode="PRINTLN" order="3">
    <src1 type="variable">left</src1>
  </tac>
  <tac opcode="SUB" order="4">
    <dst type="variable">left</dst>
    <src1 type="variable">left</src1>
    <src2 type="integer">1</src2>
  </tac>
  <tac opcode="JUMPIFLT" order="5">
    <dst type="label">@again</dst>
    <src1 type="integer">0</src1>
    <src2 type="variable">left</src2>
  </tac>
  <tac opcode="PRINTLN" order="6">
    <src1 type="string">Lift-off!</src1>
  </tac>
</program>
