<program language="IPPeCode">
  <tac opcode="RETURN" order="1"/>
  <tac opcode="RETURN" order="1"/>
  <tac opcode="PRINT" order="2"><dst type="variable">a</dst></tac>
  <tac opcode="PUSH" order="3"><src1 type="integer">one</src1></tac>
  <step/>
</program>
