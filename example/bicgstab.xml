<!-- For example-solve: RSAI under BiCGStab. -->
<ParameterList>
  <Parameter name="Prec Type" type="string" value="RSAI"/>
  <ParameterList name="Ifpack2 Settings">
    <Parameter name="rsai: epsilon" type="double" value="0.3"/>
    <Parameter name="rsai: c" type="int" value="3"/>
    <Parameter name="rsai: lmax" type="int" value="10"/>
  </ParameterList>
  <Parameter name="Solver Type" type="string" value="BICGSTAB"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
  </ParameterList>
</ParameterList>
