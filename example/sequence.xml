<!-- For example-sequence. With lmax 0, later steps only refresh the values of M. -->
<ParameterList>
  <ParameterList name="First Step">
    <Parameter name="rsai: epsilon" type="double" value="0.2"/>
  </ParameterList>
  <ParameterList name="Later Steps">
    <Parameter name="rsai: initial pattern" type="string" value="previous"/>
    <Parameter name="rsai: lmax" type="int" value="0"/>
    <Parameter name="rsai: drop rule" type="string" value="none"/>
  </ParameterList>
  <Parameter name="Solver Type" type="string" value="BICGSTAB"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
  </ParameterList>
</ParameterList>
