<!-- For example-solve: RSAI on the subdomains of additive Schwarz. -->
<ParameterList>
  <Parameter name="Prec Type" type="string" value="SCHWARZ"/>
  <ParameterList name="Ifpack2 Settings">
    <Parameter name="schwarz: overlap level" type="int" value="1"/>
    <Parameter name="inner preconditioner name" type="string" value="RSAI"/>
    <ParameterList name="inner preconditioner parameters">
      <Parameter name="rsai: epsilon" type="double" value="0.2"/>
    </ParameterList>
  </ParameterList>
  <Parameter name="Solver Type" type="string" value="GMRES"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
  </ParameterList>
</ParameterList>
