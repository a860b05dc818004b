<!-- For example-solve: RSAI under GMRES, with several right-hand sides. -->
<ParameterList>
  <Parameter name="Right-Hand Sides" type="int" value="3"/>
  <Parameter name="Prec Type" type="string" value="RSAI"/>
  <ParameterList name="Ifpack2 Settings">
    <Parameter name="rsai: epsilon" type="double" value="0.2"/>
  </ParameterList>
  <Parameter name="Solver Type" type="string" value="GMRES"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
  </ParameterList>
</ParameterList>
