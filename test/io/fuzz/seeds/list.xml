<?xml version="1.0"?>
<ParameterList name="Solver"> <!-- comment -->
  <Parameter name="a" type="double" value="0,3"/>
  <ParameterList name="inner">
    <Parameter name="b" type="int" value="+3"/>
    <Parameter name="c" type="bool" value="true"/>
    <Parameter name="d" type="Array(int)" value="{1, 2}"/>
  </ParameterList>
  <Validators/>
</ParameterList>
