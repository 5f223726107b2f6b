<!DOCTYPE program [
  <!ENTITY verb "PRINT">
  <!-- <!ATTLIST src1 type CDATA "label"> -->
  <!ATTLIST tac note CDATA "a>b" order CDATA #REQUIRED opcode CDATA '&verb;LN'>
  <!ATTLIST src1 type ( integer | string ) "string">
  <!ATTLIST src1 type CDATA "variable">
]>
<program language="IPPeCode">
  <tac order="1"><src1>by default</src1></tac>
  <tac order="2"><src1 type="integer">+7</src1></tac>
</program>
